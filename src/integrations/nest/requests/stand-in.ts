// A hand-written pipe may want to make the instance and run the rules itself, with options of its own. Only its call
// of `plainToInstance` shows that. So where classwire would refuse a request, such a pipe gets a stand-in for it.

export interface StandIn {
  readonly value: object;
  /** From now on it acts as what was sent. */
  open(): void;
}

/** Until it is opened, any look at it throws the refusal. So no other pipe works on a value that was refused. */
export function standInFor(sent: object, refusal: unknown): StandIn {
  let isOpen = false;
  const noTrap = (): undefined => {
    if (!isOpen) throw refusal;
    return undefined;
  };
  return {
    value: new Proxy(sent, new Proxy({}, { get: noTrap })),
    open(): void {
      isOpen = true;
    },
  };
}
