// Writes small workbooks, with Node's own zlib.
import { deflateRawSync, gzipSync } from "node:zlib";

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** Little-endian numbers, each given as [bytes, number]. */
function numbers(...fields) {
  return Buffer.concat(
    fields.map(([size, number]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(number, 0, size);
      return bytes;
    }),
  );
}

/** `files` has each one's text under its path. */
function zipOf(files, method) {
  const bodies = [];
  const directory = [];
  let offset = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, packed] = [Buffer.from(path), method ? deflateRawSync(text) : Buffer.from(text)];
    const crc = gzipSync(text).subarray(-8).readUInt32LE();
    const sizes = [
      [4, packed.length],
      [4, Buffer.byteLength(text)],
      [2, name.length],
      [2, 0],
    ];
    const shared = numbers([2, 20], [2, 0], [2, method], [4, 0], [4, crc], ...sizes);
    bodies.push(Buffer.concat([Buffer.from("PK\x03\x04"), shared, name, packed]));
    directory.push(
      Buffer.from("PK\x01\x02\x14\0"),
      shared,
      Buffer.alloc(10),
      numbers([4, offset]),
      name,
    );
    offset += bodies.at(-1).length;
  }
  const listing = Buffer.concat(directory);
  const count = [2, bodies.length];
  const end = numbers([4, 0], count, count, [4, listing.length], [4, offset], [2, 0]);
  return Buffer.concat([...bodies, listing, Buffer.from("PK\x05\x06"), end]);
}

/** One sheet, with the rows as inline strings. `padding` is put after them. Method 0 stores them. */
export function workbookOf(rows, padding = "", method = 8) {
  const cellOf = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  const data = rows.map((row, i) => `<row r="${i + 1}">${row.map(cellOf).join("")}</row>`).join("");
  return zipOf(
    {
      "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets><sheet name="Games" sheetId="1" r:id="rId1"/></sheets></workbook>`,
      "xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="rId1" Type="${RELATIONS}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
      "xl/worksheets/sheet1.xml": `<worksheet xmlns="${MAIN}"><sheetData>${data}${padding}</sheetData></worksheet>`,
    },
    method,
  );
}
