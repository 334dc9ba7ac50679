import type { z } from 'zod';
import type { Workspace } from '../workspace';

/** One call of the API. Its input and its result are plain JSON, so that either shell can carry them. */
export interface Procedure<Input extends z.ZodType, Result> {
  readonly input: Input;
  run(workspace: Workspace, input: z.output<Input>): Result;
}

export function procedure<Input extends z.ZodType, Result>(
  input: Input,
  run: (workspace: Workspace, input: z.output<Input>) => Result,
): Procedure<Input, Result> {
  return { input, run };
}
