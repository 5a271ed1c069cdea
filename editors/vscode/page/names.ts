import type { LitState, State } from "../src/protocol";

export const SECRET_SIGN = "★";

/** A secret state carries a sign, so that it shows without colour. */
export function stateText({ name, secret }: State): string {
  return secret ? `${name}${SECRET_SIGN}` : name;
}

export function stateTitle({ name, secret, neutral }: State): string {
  return `${name}: ${secret ? "secret" : neutral ? "neutral" : "not secret"}`;
}

export function litTitle(state: LitState): string {
  const { possible, current, exposed } = state;
  const notes = [possible && "in the estimate", current && "the run is here", exposed && "given away"];
  return [stateTitle(state), ...notes.filter(Boolean)].join(", ");
}
