// One worker with the engine in it.
import type { Answers, Details, Program, Reply, Request, Span } from "./protocol";

/** The reason of a request that was stopped, or that a newer one replaced. */
export class Abandoned extends Error {}

interface Job {
  question: string;
  request: Request;
  settle: (reply: Reply | Abandoned) => void;
}

export class Engine {
  private worker?: Worker;
  /** The first is being answered. */
  private jobs: Job[] = [];

  /** It replaces a question of the same kind that is still waiting, so typing builds no backlog. */
  ask<Q extends keyof Answers>(question: Q, program: Program, span?: Span, details?: Q extends keyof Details ? Details[Q] : never): Promise<Answers[Q]> {
    const request = { ...program, from: span?.from ?? 0, to: span?.to ?? 0, question: details === undefined ? question : { [question]: details } };
    const waiting = this.jobs.findIndex((job, index) => index > 0 && job.question === question);
    if (waiting > 0) {
      this.jobs.splice(waiting, 1)[0]?.settle(new Abandoned());
    }
    return new Promise((resolve, reject) => {
      const settle: Job["settle"] = (reply) => {
        if ("Ok" in reply) {
          resolve(reply.Ok as Answers[Q]);
        } else {
          reject("Err" in reply ? new Error(reply.Err) : reply);
        }
      };
      if (this.jobs.push({ question, request, settle }) === 1) {
        this.send();
      }
    });
  }

  stop(reason: Reply | Abandoned = new Abandoned()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const job of this.jobs.splice(0)) {
      job.settle(reason);
    }
  }

  private send(): void {
    if (this.jobs[0]) {
      (this.worker ??= this.start()).postMessage(this.jobs[0].request);
    }
  }

  private start(): Worker {
    const worker = new Worker("worker.js");
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      this.jobs.shift()?.settle(data);
      this.send();
    });
    worker.addEventListener("error", () => {
      this.stop({ Err: "the engine could not be started; reload the page" });
    });
    return worker;
  }
}
