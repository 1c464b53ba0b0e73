import { PAGE } from '../invoice.mjs';
import { created, found, listen } from './listen.mjs';

function send(res, status, body) {
  const text = JSON.stringify(body);
  res
    .writeHead(status, { 'content-type': 'application/json', 'content-length': Buffer.byteLength(text) })
    .end(text);
}

listen((req, res) => {
  if (req.method === 'GET') return send(res, 200, req.url === '/invoices' ? PAGE : found(7));
  const chunks = [];
  req.on('data', (chunk) => chunks.push(chunk));
  req.on('end', () => send(res, 201, created(JSON.parse(Buffer.concat(chunks).toString()))));
});
