/** One part of the benchmark. Each file in `sections/` exports one as its default, and runs in a process of its own. */
export type Section = (progress: (message: string) => void) => Promise<Report>;

/** What a section found. It becomes one heading of docs/benchmarks.md. */
export interface Report {
  title: string;
  /** What is published, as Markdown: the method, and the figures that a reader needs, with every loss among them. */
  page: string;
  /** Every figure, for the terminal. The first row of each table is its header. */
  tables: string[][][];
  /** What we aim for. The command prints these, and the page leaves them out. */
  targets: Target[];
}

export interface Target {
  goal: string;
  measured: string;
  met: boolean;
}
