// One worker with the engine in it.
import type { Session } from "../generated/engine";

export interface Program {
  /** A language, or `worksheet`. A leading comment may name another, or a sum. */
  language: string;
  text: string;
}

export type Method = Exclude<keyof Session, "free" | "open" | symbol>;
export type Answer<M extends Method> = ReturnType<Session[M]>;
export type Arguments<M extends Method> = Parameters<Session[M]>;

export interface Request {
  program: Program;
  method: Method;
  args: unknown[];
}

/** After a fatal one, the worker cannot be trusted. */
export type Reply = { answer: unknown } | { refusal: string } | { fatal: string } | { printed: string };

/** The reason of a request that was stopped, or that a newer one replaced. */
export class Abandoned extends Error {}

interface Job {
  request: Request;
  resolve: (answer: unknown) => void;
  reject: (error: Error) => void;
}

export class Engine {
  private worker?: Worker;
  /** The first is being answered. */
  private jobs: Job[] = [];

  constructor(private readonly onPrint?: (text: string) => void) {}

  /** It replaces a request of the same kind that is still waiting, so typing builds no backlog. */
  async ask<M extends Method>(program: Program, method: M, ...args: Arguments<M>): Promise<Answer<M>> {
    const waiting = this.jobs.findIndex((job, index) => index > 0 && job.request.method === method);
    if (waiting > 0) {
      this.jobs.splice(waiting, 1)[0]?.reject(new Abandoned());
    }
    const answer = await new Promise((resolve, reject) => {
      if (this.jobs.push({ request: { program, method, args }, resolve, reject }) === 1) {
        this.send();
      }
    });
    return answer as Answer<M>;
  }

  stop(reason: Error = new Abandoned()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const job of this.jobs.splice(0)) {
      job.reject(reason);
    }
  }

  private send(): void {
    if (this.jobs[0]) {
      (this.worker ??= this.start()).postMessage(this.jobs[0].request);
    }
  }

  private receive(reply: Reply): void {
    if ("printed" in reply) {
      this.onPrint?.(reply.printed);
      return;
    }
    const job = this.jobs.shift();
    if ("answer" in reply) {
      job?.resolve(reply.answer);
    } else {
      job?.reject(new Error("refusal" in reply ? reply.refusal : reply.fatal));
    }
    if ("fatal" in reply) {
      this.worker?.terminate();
      this.worker = undefined;
    }
    this.send();
  }

  private start(): Worker {
    const worker = new Worker("worker.js");
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      if (worker === this.worker) {
        this.receive(data);
      }
    });
    worker.addEventListener("error", () => {
      this.stop(new Error("the engine could not be started; reload the page"));
    });
    return worker;
  }
}
