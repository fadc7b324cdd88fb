/** Presses and releases a point of the screen, as the page of a running `edipc simulate` does. */
export async function pressOnPage(url, x, y) {
  for (const type of ['down', 'up']) {
    const request = { method: 'POST', headers: { 'content-type': 'application/json' } };
    const response = await fetch(`${url}action`, { ...request, body: JSON.stringify({ type, x, y }) });
    if (!response.ok) throw new Error(await response.text());
  }
}
