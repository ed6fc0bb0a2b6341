/** What keeps every roll quick to make, and exact in any language. spec/notation.md explains each. */
export const LIMITS = Object.freeze({
  typedLength: 1000,
  formulaLength: 200,
  labelLength: 200,
  number: 1_000_000,
  depth: 10,
  results: 20,
  dice: 1000,
  listLength: 500,
  throws: 10_000,
  facesPerStop: 20,
  chain: 1000,
  magnitude: 1e15,
  detailLength: 3000,
});
