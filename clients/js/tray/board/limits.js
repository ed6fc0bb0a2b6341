// The limits of spec/tray-games.md.
export const MOST_DECKS = 16;
export const MOST_CARDS = 1000;
export const CARDS_PER_ENTRY = 30;
export const MOST_ROUNDS = 16;
export const ROUND_MEMBERS = 32;
export const CHOICE_BYTES = 500;
export const PACK_BYTES = 2000;
