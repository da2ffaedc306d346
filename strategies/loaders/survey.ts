// What a loader finds in a user's file by reading it, with none of it run.

/** What an argument is, by its declared type or by how the function uses it. */
export type Kind = 'integer' | 'real' | 'complex' | 'pair' | 'array' | 'object';

export interface Parameter {
  readonly name: string;
  readonly kind?: Kind;
  /** Of an array: the function assigns to its elements. */
  readonly isWritten?: boolean;
  /** The text of its default value. */
  readonly fallback?: string;
  /** In C and C++, as declared. Of an array, the type of its elements. */
  readonly type?: string;
  /** In C and C++, how an array is passed. */
  readonly container?: 'pointer' | 'rows' | 'vector' | 'vectors';
  /** Of a pair that is an object, the names of its real and imaginary parts. */
  readonly fields?: readonly [string, string];
  readonly isKeywordOnly?: boolean;
}

/** Offsets into the file's text. */
export type Span = readonly [start: number, end: number];

export type Edit = readonly [start: number, end: number, text: string];

export interface Signature {
  readonly name: string;
  /** What calls it from the end of the file, where that is more than its name. */
  readonly callee?: string;
  /** Of a method: how an object of its class is made, such as "new Plane", and what that takes. */
  readonly owner?: { readonly maker: string; readonly parameters: readonly Parameter[] };
  readonly parameters: readonly Parameter[];
  /** Nothing, if it returns no value. */
  readonly returns?: Omit<Parameter, 'name'> & { readonly release?: 'free' | 'delete[]' };
  /** The file's other functions that it needs, directly or not. */
  readonly uses: readonly string[];
  /** Its own code, and that with all that it needs of the file. Neither has comments. */
  readonly code: string;
  readonly neededCode: string;
  /** The next four are true if they are for this function, or for any that it needs. */
  readonly callsOtherFiles?: boolean;
  readonly isThreaded: boolean;
  readonly startsProcesses?: boolean;
  readonly compilesEachCall?: boolean;
  /** A global that holds its iteration limit, and that main or an option sets. Neither of those runs. */
  readonly looseLimit?: { readonly name: string; readonly value?: number };
  /** They take out of the file all that the function does not need, and keep its line numbers. */
  readonly edits: readonly Edit[];
  /** In C and C++: the other files that define what it calls, each with its own edits. */
  readonly linked?: readonly { readonly file: string; readonly edits: readonly Edit[] }[];
}

export interface Survey {
  /** Whether it has one of the entry points that are written for mandelbench. */
  readonly hasEntryPoint: boolean;
  /** The function that would serve as that entry point, where it might be an ordinary one. */
  readonly entryFunction?: string;
  /** All of it, without comments. */
  readonly code: string;
  /** The user's expression, as a function with no arguments. */
  readonly spelt?: Signature;
  /** Code that looks like a kernel and cannot be reached, such as a function that is defined again. */
  readonly hidden?: readonly { name: string; code: string; reason: string }[];
  /** The interpreter that suits the file, where there is a choice. */
  readonly runtime?: string;
  readonly functions: readonly Signature[];
  /** Its globals and macros, each with the places that give it a value. */
  readonly constants: Readonly<Record<string, readonly Span[]>>;
}

export const ONLY_ENTRY_POINT: Survey = {
  hasEntryPoint: true,
  code: '',
  functions: [],
  constants: {},
};

/** An edit that leaves only the line breaks of a span. */
export function blank(text: string, [start, end]: Span): Edit {
  return [start, end, text.slice(start, end).replace(/[^\n]/g, '')];
}

/** An edit that lies within another is passed over. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [edited, done] = ['', 0];
  for (const [start, end, replacement] of edits.toSorted((a, b) => a[0] - b[0] || b[1] - a[1])) {
    if (start < done) continue;
    edited += text.slice(done, start) + replacement;
    done = end;
  }
  return edited + text.slice(done);
}

/** All that can be reached from `start`, itself included. */
export function reachable<T>(start: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const seen = new Set(start);
  for (const item of seen) for (const other of next(item)) seen.add(other);
  return seen;
}
