import { BroadcastChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { Noticeboard } from "../../shared/store/noticeboard.ts";

/** Notices on topics that this thread may never come to. The oldest go first. */
const MOST_WAITING = 256;

/** Joins the threads of this process that open a board of the same name. It does not keep the process alive. */
export function openNoticeboard(name: string): Noticeboard & { close(): void } {
  const channel = new BroadcastChannel(`firmcap ${name}`).unref();
  let waiting: { topic: string; notice: unknown }[] = [];
  const wait = (message: (typeof waiting)[number]): void => {
    if (waiting.push(message) > MOST_WAITING) waiting.shift();
  };
  channel.onmessage = (event) => wait((event as { data: (typeof waiting)[number] }).data);
  // A thread at work on a batch does not get to its events.
  const receive = (): ReturnType<typeof receiveMessageOnPort> =>
    receiveMessageOnPort(channel as unknown as MessagePort);
  return {
    post: (topic, notice) => channel.postMessage({ topic, notice }),
    take(topic) {
      for (let next = receive(); next; next = receive()) wait(next.message);
      const taken = waiting.filter((message) => message.topic === topic);
      if (taken.length > 0) waiting = waiting.filter((message) => message.topic !== topic);
      return taken.map(({ notice }) => notice);
    },
    close: () => channel.close(),
  };
}
