// Colyseus with a room that passes each message on to the other members.
import { Room, Server } from '@colyseus/core';
import { WebSocketTransport } from '@colyseus/ws-transport';

class Relay extends Room {
  maxClients = 4;

  onCreate() {
    this.patchRate = null;
    this.onMessage('m', (client, message) => this.broadcast('m', message, { except: client }));
  }
}

// The clients answer no ping while the other server is measured, and the default drops them within nine seconds.
const transport = new WebSocketTransport({ pingInterval: 0 });
const server = new Server({ transport, greet: false });
server.define('relay', Relay).filterBy(['group']);
await server.listen(0, '127.0.0.1');
console.log(`listening ws 127.0.0.1:${transport.server.address().port}\nready`);
