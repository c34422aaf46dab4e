import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";

type Methods<Table> = Record<keyof Table, (...args: never[]) => unknown>;

type Message =
  | { method: string; args: unknown[]; call?: number }
  | { answers: number; value?: unknown; failure?: { error: unknown } };

/** Calls the methods of the other end of a channel, and answers its calls. Calls begin in the order that they are made. */
export class Peer<Remote extends Methods<Remote>, Local extends Methods<Local>> {
  /** How many messages have come. */
  heard = 0;
  private calls = 0;
  private readonly unanswered = new Map<number, { resolve(value: unknown): void; reject(error: unknown): void }>();

  constructor(
    private readonly port: MessagePort,
    private readonly local: Local,
  ) {
    port.on("message", (message: Message) => this.take(message));
  }

  call<Name extends keyof Remote & string>(method: Name, ...args: Parameters<Remote[Name]>) {
    return new Promise((resolve, reject) => {
      this.unanswered.set(++this.calls, { resolve, reject });
      this.port.postMessage({ method, args, call: this.calls } satisfies Message);
    }) as Promise<Awaited<ReturnType<Remote[Name]>>>;
  }

  /** A call whose outcome is of no interest. */
  tell<Name extends keyof Remote & string>(method: Name, ...args: Parameters<Remote[Name]>): void {
    this.port.postMessage({ method, args } satisfies Message);
  }

  /** Takes the messages that have come, without waiting for the event loop. */
  catchUp(): void {
    for (let next = receiveMessageOnPort(this.port); next; next = receiveMessageOnPort(this.port))
      this.take(next.message);
  }

  /** Calls that are under way are never answered. */
  close(): void {
    this.catchUp();
    this.port.close();
  }

  private take(message: Message): void {
    this.heard++;
    if ("method" in message) {
      void this.answer(message);
      return;
    }
    const call = this.unanswered.get(message.answers);
    this.unanswered.delete(message.answers);
    if (message.failure) call?.reject(message.failure.error);
    else call?.resolve(message.value);
  }

  private async answer({ method, args, call }: Extract<Message, { method: string }>): Promise<void> {
    try {
      const value = await this.local[method as keyof Local](...(args as never[]));
      if (call) this.port.postMessage({ answers: call, value } satisfies Message);
    } catch (error) {
      if (call) this.port.postMessage({ answers: call, failure: { error } } satisfies Message);
    }
  }
}
