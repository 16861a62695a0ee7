// The two modules that wasm/emscripten.cmake builds, as JavaScript sees them. wasm/bridge.cpp has the other side.

/** What C++ passes to `run_process`. */
export interface Job {
  arguments: string[];
  /** As `NAME=VALUE`. If empty, it is ours. */
  environment: string[];
  directory: string;
  seconds: number;
  mostOutput: number;
  input: Int8Array;
}

export interface JobResult {
  ending: "exited" | "signalled" | "timed out" | "flooded" | "not found" | "not allowed";
  code: number;
  out: string | Uint8Array;
  err: string | Uint8Array;
  seconds: number;
}

export const notFound: JobResult = { ending: "not found", code: 0, out: "", err: "", seconds: 0 };

export interface Settings {
  runProcess(job: Job): JobResult;
  print?(line: string): void;
  instantiateWasm?(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void;
}

export interface Service {
  answer(question: string): string;
}

export interface NodeSettings extends Settings {
  processId: number;
  userId: number;
  preRun?: ((module: Programs) => void)[];
}

export interface Programs extends Service {
  runProgram(name: string, command: string[]): number;
  ENV: Record<string, string | undefined>;
  FS: {
    streams: { tty: boolean }[];
    write(...job: unknown[]): number;
    /** `fd` is the program's descriptor, and `nfd` the process's, if the stream has one. */
    close(stream: { fd: number; nfd?: number }): void;
    closeStream(descriptor: number): void;
  };
}
