/** Hints that the threads of one run pass to each other. Any may be lost, so they can change only the speed. */
export interface Noticeboard<Notice = unknown> {
  post(topic: string, notice: Notice): void;
  /** What the others have posted on this topic since the last call. */
  take(topic: string): Notice[];
}

/** A part of a board whose topics cannot be confused with those of another part. */
export function sectionOf<Notice>(
  board: Noticeboard<Notice> | undefined,
  name: string,
): Noticeboard<Notice> | undefined {
  return (
    board && {
      post: (topic, notice) => board.post(`${name}\n${topic}`, notice),
      take: (topic) => board.take(`${name}\n${topic}`),
    }
  );
}
