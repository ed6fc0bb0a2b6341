// The package's entry under Node, which has no WebSocket of its own before version 22.
import WebSocket from 'ws';
import { connect as connectAnywhere } from './index.js';

export * from './index.js';

/** @type {typeof connectAnywhere} */
export const connect = (url, options) => connectAnywhere(url, { WebSocket, ...options });
