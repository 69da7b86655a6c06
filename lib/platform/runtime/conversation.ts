import { once } from "node:events";
import { MessageChannel, type MessagePort } from "node:worker_threads";

// A thread cannot use its caller's transaction. So a task that finds out as it goes what it must load asks the caller.

type Answering<Methods> = { [Name in keyof Methods]: (...question: never[]) => Promise<unknown> };
type Reply = { answer: unknown } | { failed: true };

/** For the task: the caller's object, whose methods take and give plain data. Await each answer before the next question. */
export function askThrough<Methods extends Answering<Methods>>(port: MessagePort): Methods {
  const ask = async (name: string | symbol, question: unknown[]): Promise<unknown> => {
    port.postMessage([name, question]);
    const [reply] = (await once(port, "message")) as [Reply];
    if ("failed" in reply) throw new Error(`The caller could not answer ${String(name)}`);
    return reply.answer;
  };
  return new Proxy({} as Methods, {
    get:
      (_, name) =>
      (...question: unknown[]) =>
        ask(name, question),
  });
}

/**
 * For the caller: answers the questions of `task` from `methods`, each in its turn. If a method throws, the task ends and that
 * error is thrown here. No method is still running when this ends.
 */
export async function answering<Methods extends Answering<Methods>, Result>(
  methods: Methods,
  inTurn: InTurn,
  task: (port: MessagePort) => Promise<Result>,
): Promise<Result> {
  const { port1: own, port2: theirs } = new MessageChannel();
  const errors: unknown[] = [];
  let replied: Promise<void> = Promise.resolve();
  own.on("message", ([name, question]: [keyof Methods, never[]]) => {
    replied = inTurn(() => methods[name](...question))
      .then((answer) => own.postMessage({ answer } satisfies Reply))
      .catch((error: unknown) => {
        errors.push(error);
        own.postMessage({ failed: true } satisfies Reply);
      });
  });
  try {
    return await task(theirs);
  } catch (error) {
    throw errors[0] ?? error;
  } finally {
    await replied;
    own.close();
  }
}

export type InTurn = <Result>(work: () => Promise<Result>) => Promise<Result>;

/** Makes a function that starts each piece of work when the one before has ended, as one connection needs. */
export function oneAtATime(): InTurn {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => {});
    return result;
  };
}
