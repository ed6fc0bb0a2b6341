// The least that a room server on the ws package can be.
import { WebSocketServer } from 'ws';

const rooms = new Map();
const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () =>
  console.log(`listening http 127.0.0.1:${server.address().port}\nready`),
);
server.on('connection', (socket, request) => {
  const room = rooms.get(request.url) ?? new Set();
  rooms.set(request.url, room.add(socket));
  socket.on('message', (message) => room.forEach((other) => other !== socket && other.send(message)));
  socket.on('close', () => room.delete(socket));
  socket.send('Welcome');
});
