/** A fault in what the user gave. Its message is a whole sentence for them, shown without a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
