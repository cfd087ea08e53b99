// A changelog as flat blocks of styled text, for both inboxes. The feed is not trusted, and this shape has no way to say
// markup, an image or something to click: HTML stays text, and a link is its words followed by its address.
import { Lexer, type MarkedToken, type Token } from 'marked';

export type Style = 'strong' | 'em' | 'del' | 'code';

export interface Span {
  readonly text: string;
  readonly styles: readonly Style[];
}

export interface Block {
  readonly kind: 'heading' | 'paragraph' | 'code';
  /** How many lists and quotations it is in. */
  readonly depth: number;
  readonly spans: readonly Span[];
}

const MAX_DEPTH = 6;
/** A long address that is defined once and cited often would otherwise multiply the text. */
const MAX_LINK_CHARS = 300;
/** Control characters but for tab and newline, and those that could make an address read as another. */
const UNSAFE = /[^\P{Cc}\t\n]|\p{Bidi_Control}/gu;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'", nbsp: '\xa0' };

const span = (text: string, styles: readonly Style[] = []): Span => ({ text: text.replace(UNSAFE, '\ufffd'), styles });
const shortened = (href: string): string => (href.length > MAX_LINK_CHARS ? `${href.slice(0, MAX_LINK_CHARS)}…` : href);
const decoded = (text: string): string =>
  text.replace(/&(amp|lt|gt|quot|#39|nbsp);/g, (entity, name: string) => ENTITIES[name] ?? entity);

function spansOf(tokens: readonly Token[], styles: readonly Style[] = []): Span[] {
  return (tokens as MarkedToken[]).flatMap((token): Span[] => {
    switch (token.type) {
      case 'strong':
      case 'em':
      case 'del':
        return spansOf(token.tokens, [...new Set([...styles, token.type])]);
      case 'codespan':
        return [span(token.text, [...styles, 'code'])];
      case 'link':
      case 'image':
        if (token.text === token.href) return [span(token.href, styles)];
        return [...spansOf(token.tokens, styles), span(` (${shortened(token.href)})`, styles)];
      case 'br':
        return [span('\n')];
      case 'text':
      case 'escape':
        return [span(decoded(token.text), styles)];
      default:
        return [span(token.raw, styles)];
    }
  });
}

function blocksOf(tokens: readonly Token[], depth: number): Block[] {
  const deeper = Math.min(depth + 1, MAX_DEPTH);
  return (tokens as MarkedToken[]).flatMap((token): Block[] => {
    switch (token.type) {
      case 'space':
      case 'def':
      case 'hr':
      case 'checkbox':
        return [];
      case 'heading':
        return token.text ? [{ kind: 'heading', depth, spans: spansOf(token.tokens) }] : [];
      case 'paragraph':
      case 'text':
        return [{ kind: 'paragraph', depth, spans: spansOf(token.tokens ?? [token]) }];
      case 'blockquote':
        return blocksOf(token.tokens, deeper);
      case 'list':
        return token.items.flatMap((item, index) => {
          const [first = { kind: 'paragraph', depth: deeper, spans: [] }, ...rest] = blocksOf(item.tokens, deeper);
          const marker = span(token.ordered ? `${Number(token.start) + index}. ` : '• ');
          return [{ ...first, spans: [marker, ...first.spans] }, ...rest];
        });
      default:
        return [{ kind: 'code', depth, spans: [span(token.type === 'code' ? token.text : token.raw.trimEnd())] }];
    }
  });
}

export function parseChangelog(markdown: string): Block[] {
  try {
    return blocksOf(Lexer.lex(markdown), 0);
  } catch {
    // Nested deeper than the stack allows.
    return [{ kind: 'code', depth: 0, spans: [span(markdown)] }];
  }
}
