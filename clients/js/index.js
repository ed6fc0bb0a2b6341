// A Fairdice client for browsers and Node. It needs a WebSocket, and nothing else.
export { Client, connect } from './client.js';
export { canCheck, canDealBlind } from './crypto.js';
export { Disconnected, Fraud, KeyChanged, Refused } from './errors.js';
export { digestOf, DrawRandom, drawKey, idOf, outcomeOf } from './fairness.js';
export { Dice } from './games/dice.js';
export { Plugin } from './games/plugin.js';
export { parseSpec, Rolls, rollValues } from './games/rolls.js';
export { Story } from './games/story.js';
export { STACKS, Take5 } from './games/take5.js';
export { TEAMS, Topple } from './games/topple.js';
export { fetchGrammar, grammarWarnings, listGrammars, publishGrammar } from './grammars.js';
export { parseDice } from './notation/index.js';
export { checkReceipt } from './receipt.js';
export { Table } from './table.js';
export { checkLedger } from './tray/ledger.js';
export { Tray } from './tray/tray.js';
export { decodeSaved, isName, readTerms } from './wire.js';
