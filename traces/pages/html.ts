/** Makes a page that opens from disk and needs nothing else. This runs in Node, and touches no DOM. */

/** What the build makes of `viz/NAME/main.ts`: dist/pages/NAME.js and NAME.css. */
export interface PageBundle {
  readonly script: string;
  readonly style: string;
}

export interface PageContent {
  readonly title: string;
  /**
   * By name, what the page's `embedded(name)` returns. Each is JSON or base64: in those two, and only there, `<` can
   * be escaped without changing the meaning.
   */
  readonly data?: Readonly<Record<string, string>>;
  /** Lets the page fetch from the server that it came from. Otherwise the browser refuses it every request. */
  readonly served?: boolean;
}

const escapeText = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

export function htmlPage({ script, style }: PageBundle, { title, data = {}, served = false }: PageContent): string {
  const policy = `default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:`;
  const blocks = Object.entries(data).map(
    ([name, text]) =>
      `<script type="text/plain" id="data-${escapeText(name)}">${text.replaceAll('<', '\\u003c')}</script>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}${served ? "; connect-src 'self'" : ''}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeText(title)}</title>
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
${blocks.join('\n')}
<script>${script}</script>
</body>
</html>
`;
}
