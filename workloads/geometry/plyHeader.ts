import { DataFault } from '../bytes/chunks.js';
import { splitLines } from './lines.js';

export interface ScalarType {
  readonly bytes: number;
  readonly isWhole: boolean;
  read(view: DataView, at: number, isLittle: boolean): number;
}

const whole = (bytes: number, read: ScalarType['read']): ScalarType => ({ bytes, isWhole: true, read });

const TYPES: readonly (readonly [names: RegExp, type: ScalarType])[] = [
  [/^(char|int8)$/, whole(1, (view, at) => view.getInt8(at))],
  [/^(uchar|uint8)$/, whole(1, (view, at) => view.getUint8(at))],
  [/^(short|int16)$/, whole(2, (view, at, isLittle) => view.getInt16(at, isLittle))],
  [/^(ushort|uint16)$/, whole(2, (view, at, isLittle) => view.getUint16(at, isLittle))],
  [/^(int|int32)$/, whole(4, (view, at, isLittle) => view.getInt32(at, isLittle))],
  [/^(uint|uint32)$/, whole(4, (view, at, isLittle) => view.getUint32(at, isLittle))],
  [/^(float|float32)$/, { bytes: 4, isWhole: false, read: (view, at, isLittle) => view.getFloat32(at, isLittle) }],
  [/^(double|float64)$/, { bytes: 8, isWhole: false, read: (view, at, isLittle) => view.getFloat64(at, isLittle) }],
];

export interface Property {
  readonly name: string;
  readonly type: ScalarType;
  /** For a list: the type of its length. */
  readonly length: ScalarType | undefined;
}

export interface PlyElement {
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
}

export interface PlyHeader {
  readonly format: string;
  readonly elements: readonly PlyElement[];
  /** Its size, in lines and in characters. */
  readonly lines: number;
  readonly length: number;
}

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'];

export const isPly = (text: string): boolean => /^(ï»¿|\ufeff)?\s*ply[ \t]*[\r\n]/i.test(text);

function typeOf(name: string): ScalarType {
  const type = TYPES.find(([names]) => names.test(name))?.[1];
  if (type) return type;
  throw new DataFault(`its header has the type "${name?.slice(0, 40)}", which PLY does not`);
}

export function plyHeaderOf(text: string): PlyHeader {
  // Binary data may start with a line feed, so the header's own line end is the one to look for.
  const end = new RegExp(
    `^[ \\t]*end_header[ \\t]*(${/^[^\r\n]*\r(?!\n)/.test(text) ? '\\r' : '\\r?\\n'}|$(?![^]))`,
    'm',
  ).exec(text);
  if (!end) throw new DataFault('its PLY header has no end_header', 'The file is cut off or damaged.');
  const lines = splitLines(text.slice(0, end.index));
  const elements: PlyElement[] = [];
  let format = '';
  for (const [keyword, ...words] of lines.map((line) => line.trim().split(/\s+/))) {
    if (keyword === 'format') [format] = words;
    else if (keyword === 'element') {
      if (!/^\d{1,15}$/.test(words[1]))
        throw new DataFault(`its header gives "${words.join(' ').slice(0, 40)}" as an element and its count`);
      elements.push({ name: words[0].toLowerCase(), count: Number(words[1]), properties: [] });
    } else if (keyword === 'property') {
      const isList = words[0] === 'list';
      const name = (words[isList ? 3 : 1] ?? '').toLowerCase();
      elements
        .at(-1)
        ?.properties.push({ name, type: typeOf(words[isList ? 2 : 0]), length: isList ? typeOf(words[1]) : undefined });
    }
  }
  if (!FORMATS.includes(format))
    throw new DataFault(`its header has the format "${format?.slice(0, 40)}", and not one of ${FORMATS.join(', ')}`);
  return {
    format,
    elements: elements.filter(({ properties }) => properties.length > 0),
    lines: lines.length,
    length: end.index + end[0].length,
  };
}
