// The first release's manual imported the client from this path, so it stays.
export * from '../../../../../clients/js/index.js';
