import { workerData } from "piscina";
import { emptyProfile, type Profile } from "../../shared/stages/profile.ts";
import { type BatchQueue, runNextBatch, threadContext } from "./batch-queue.ts";
import { openNoticeboard } from "./thread-noticeboard.ts";

const context = threadContext(workerData, openNoticeboard(workerData.out));

export default async function work(queue: BatchQueue): Promise<Profile> {
  context.profile = emptyProfile();
  while (await runNextBatch(queue, context));
  return context.profile;
}
