/** Why a change will not be made, as a sentence for the user. */
export interface Refusal {
  readonly refused: string;
}

export function isRefusal(outcome: object): outcome is Refusal {
  return "refused" in outcome;
}
