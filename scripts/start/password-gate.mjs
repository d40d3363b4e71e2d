import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';

const MAX_FORM_BYTES = 1024;

const page = (complaint) => `<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>Binlens</title>
<style>:root { color-scheme: light dark; font: 16px system-ui } form { margin: 25vh auto; width: 26em }
input, button { font: inherit; padding: .4em .8em }</style>
<form method="post" action="/login"><h1>Binlens</h1>
<p><label for="password">Enter the one-time password that <code>npm start</code> printed last.</label>
<p><input id="password" name="password" type="password" autocomplete="one-time-code" autofocus required>
<button>Open</button><p role="alert">${complaint}</form>`;

/**
 * Serves the code-server at `socket` on loopback, with its login page replaced by one whose password works once.
 * code-server's own password would stay valid, in the terminal's scrollback, for as long as it runs. It still checks
 * every request for `cookie`, which only this login hands out. `announce` gets each password when it becomes valid.
 */
export async function openGate({ socket, cookie, announce, port = 0 }) {
  let password;
  const renew = () => announce((password = randomBytes(12).toString('hex')), url());
  const url = () => `http://127.0.0.1:${server.address().port}/`;

  async function login(request, response) {
    const show = (status, complaint) =>
      response.writeHead(status, { 'content-type': 'text/html' }).end(page(complaint));
    if (request.method !== 'POST') return show(200, '');
    let form = '';
    for await (const chunk of request) form = (form + chunk).slice(0, MAX_FORM_BYTES);
    const given = Buffer.from(new URLSearchParams(form).get('password')?.trim() ?? '');
    if (given.length !== password.length || !timingSafeEqual(given, Buffer.from(password))) {
      return show(401, 'That password is wrong, or has been used.');
    }
    renew();
    response
      .writeHead(303, {
        location: '/',
        'set-cookie': `${cookie}; Path=/; HttpOnly; SameSite=Strict`,
      })
      .end();
  }

  const server = createServer((request, response) => {
    const { url: path, method, headers } = request;
    if (/^\/login\/?(\?|$)/.test(path)) return login(request, response).catch(() => response.destroy());
    const onward = forward({ socketPath: socket, path, method, headers }, (answer) => {
      pipeline(answer, response.writeHead(answer.statusCode, answer.headers), () => {});
    });
    onward.on('error', () => response.destroy());
    request.pipe(onward);
  });

  server.on('upgrade', ({ method, url: path, headers }, browser, head) => {
    const editor = connect(socket);
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    editor.write(`${method} ${path} HTTP/1.1\r\n${lines.join('')}\r\n`);
    editor.write(head);
    pipeline(browser, editor, browser, () => {});
  });

  await once(server.listen(port, '127.0.0.1'), 'listening');
  renew();
  return server;
}
