/** A mistake in what the user gave us. It is shown as a message, never as a stack. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    message: string,
    /** What the user can do about it. */
    readonly fix?: string,
  ) {
    super(message);
  }
}

/** Puts the name of a file or object before an InputError's message. Other errors are returned unchanged. */
export function errorWithSubject(subject: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${subject}: ${error.message}`, error.fix) : error;
}

export function withErrorSubject<T>(subject: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw errorWithSubject(subject, error);
  }
}

/** Gives undefined if the action throws an InputError, for callers that can go on without the result. */
export function unlessInputError<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
