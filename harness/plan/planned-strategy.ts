// A strategy as a plan holds it: its facts, where it comes from, and the tools that it gets.
import type { Facts } from '../../strategies/contract.js';
import { type Tools } from '../../strategies/index.js';
import type { Source } from '../../strategies/load.js';
import { Fault } from '../process/strategy-process.js';
import type { Copy } from './copy.js';
import { type WantedFile } from '../settings/strategies.js';
import type { WantedRow } from '../settings/rows.js';
import type { Candidate } from '../../strategies/loaders/find.js';
import type { StrategyRecord } from '../results/schema.js';
import type { Contents } from './contents.js';

export interface PlannedStrategy extends Facts {
  readonly source: Source;
  /** Of a user's file, how it was named. */
  readonly wanted?: WantedFile;
  /** Of a whole program, the NAME of NAME=COMMAND. */
  readonly givenName?: string;
  /** The settings of its row, where those are not the study's. */
  readonly own?: WantedRow['own'];
  /** Of a function: what else its file holds, and what is left to the probes. */
  readonly found?: Omit<Candidate, 'calls'> & {
    readonly contents: Contents;
    /** The same function, called in the other ways that its names allow. */
    readonly others: readonly PlannedStrategy[];
    /** The kernels that it calls, which are timed in its place if its own output cannot be checked. */
    readonly inner: readonly PlannedStrategy[];
  };
  /** It is the inner function of a program that works in parallel. These flags time the whole. */
  readonly partOf?: StrategyRecord['partOf'];
  /** Of a user's file: the part of its path that tells it from the run's other files. */
  readonly place?: string;
  /** Other names by which flags may give it. */
  readonly aliases?: readonly string[];
  readonly remarks?: readonly string[];
  readonly tools: Tools;
  readonly usualThreads: number;
  /** With --against, the name of the strategy that this is as git has it. */
  readonly earlierVersionOf?: string;
  readonly commit?: StrategyRecord['commit'];
  /** With --against, the copy of the revision in which it lies. */
  readonly copy?: Copy;
  /** By --reference or --unchecked: it is that row, is held to that row's pixels, or is held to nothing. */
  readonly checking?: 'is-reference' | 'by-reference' | 'unchecked';
  /** Set if it could not even be loaded. Each of its cases then ends this way. */
  readonly fault?: Fault;
}
