// The languages whose source may stand in a command. To add one, add its line.
import { extname } from 'node:path';

export interface Language {
  readonly name: string;
  readonly endings: string;
  /** Its compilers or interpreters, the usual one first. */
  readonly tools: string;
  /** How to get one. */
  readonly advice: string;
  /** Of a compiled language: the flags that --build replaces, and the words that end the command. */
  readonly flags?: string;
  readonly ending?: string;
  readonly mpi?: string;
  readonly openMp?: string;
}

const NATIVE = `-O2 ${process.arch === 'x64' ? '-march' : '-mcpu'}=native -ffp-contract=off`;
const LIKE_C = {
  flags: NATIVE,
  ending: '{sources} -o {program} {system} -pthread',
  openMp: '-fopenmp',
};

// prettier-ignore
export const LANGUAGES: readonly Language[] = [
  { name: 'C', endings: '.c', tools: 'cc gcc clang icx mpicc', advice: 'install gcc or clang', ...LIKE_C, mpi: 'mpicc' },
  { name: 'C++', endings: '.cpp .cc .cxx', tools: 'c++ g++ clang++ icpx mpicxx mpic++', advice: 'install g++ or clang', ...LIKE_C, mpi: 'mpicxx' },
  { name: 'Fortran', endings: '.f90 .f95 .f03 .f08 .f', tools: 'gfortran flang ifx mpif90 mpifort', advice: 'install gfortran', ...LIKE_C, mpi: 'mpif90' },
  { name: 'CUDA', endings: '.cu', tools: 'nvcc', advice: "install NVIDIA's CUDA Toolkit", flags: '-O2 --fmad=false', ending: '{sources} -o {program}', openMp: '-Xcompiler=-fopenmp' },
  { name: 'Rust', endings: '.rs', tools: 'rustc', advice: 'get it from rustup.rs', flags: '--edition=2021 -Copt-level=3 -Ctarget-cpu=native', ending: '{sources} -o {program}' },
  { name: 'Go', endings: '.go', tools: 'go', advice: 'get it from go.dev/dl', flags: 'build', ending: '-o {program} {sources}' },
  { name: 'Java', endings: '.java', tools: 'javac java', advice: 'install a JDK', flags: '-encoding UTF-8', ending: '-d {folder} {sources}' },
  { name: 'Python', endings: '.py', tools: 'python3 python py', advice: 'get it from python.org' },
  { name: 'JavaScript', endings: '.js .mjs .cjs', tools: 'node', advice: 'put node on the PATH' },
  { name: 'Julia', endings: '.jl', tools: 'julia', advice: 'get it from julialang.org' },
  { name: 'Perl', endings: '.pl', tools: 'perl', advice: 'install Perl' },
  { name: 'Ruby', endings: '.rb', tools: 'ruby', advice: 'install Ruby' },
  { name: 'Lua', endings: '.lua', tools: 'lua luajit', advice: 'install Lua' },
  { name: 'R', endings: '.r', tools: 'Rscript', advice: 'install R' },
  { name: 'PHP', endings: '.php', tools: 'php', advice: 'install PHP' },
];

export function languageOf(file: string): Language | undefined {
  const ending = extname(file).toLowerCase();
  return LANGUAGES.find(({ endings }) => endings.split(' ').includes(ending));
}

/** The programs that a --build may name for a source in this language. C and C++ share theirs. */
export function compilersOf({ name }: Language): string[] {
  const family = ['C', 'C++'].includes(name) ? ['C', 'C++'] : [name];
  return LANGUAGES.filter((one) => family.includes(one.name)).flatMap(({ tools }) =>
    tools.split(' '),
  );
}

export const USES_OPENMP =
  /^\s*(#\s*pragma\s+omp\b|#\s*include\s*<omp\.h>|[!c*]\$omp\b|use\s+omp_lib)/im;
export const USES_MPI = /^\s*(#\s*include\s*[<"]mpi\.h|use\s+mpi(_f08)?\b|include\s+['"]mpif\.h)/im;
/** The usual ways to start threads or processes. A program that has another is seen to when it runs. */
export const USES_THREADS =
  /\bstd::(j?thread|async)\b|\bpthread_create\b|\bthread::(spawn|scope)\b|^\s*go\s+\w+.*\(|\.parallel\(\)|\bnew Thread\(|\bExecutors\.|^\s*(from|import) (multiprocessing|concurrent)|\bworker_threads\b|@threads\b/m;
