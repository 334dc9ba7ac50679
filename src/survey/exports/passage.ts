/**
 * A piece of a file. The file is its sections by number, each with its passages as they came. So a format reads the
 * entries once and holds none, even where its head sums them up.
 */
export type Passage = readonly [section: number, text: string];

export type Passages = Generator<Passage, void>;
