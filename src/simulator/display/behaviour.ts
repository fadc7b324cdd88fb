/** What a display does for one command, given its operands. */
export type Behaviour = (values: number[], data: Uint8Array) => void;
export type Behaviours = Record<string, Behaviour>;

/** A command that stores its operands in the named fields of `state`, in order. */
export function stores<State>(state: State, ...fields: (keyof State)[]): Behaviour {
  return (values): void => {
    fields.forEach((field, index) => {
      state[field] = values[index] as State[keyof State];
    });
  };
}

/** A command without operands that sets a field. */
export function sets<State, Field extends keyof State>(state: State, field: Field, value: State[Field]): Behaviour {
  return (): void => {
    state[field] = value;
  };
}

/** Behaviours for several commands that differ only by their letters. */
export function forEachCommand(commands: readonly string[], behaviourOf: (letters: string) => Behaviour): Behaviours {
  return Object.fromEntries(commands.map((letters) => [letters, behaviourOf(letters)]));
}
