// The platform's own decompression, for the embedded WebAssembly and for a workbook's parts.

// A browser may inflate all that it is given at once, and deflate expands up to 1,032 times.
const PIECE = 8 << 10;

/**
 * Fills `room` exactly, or resolves to false. Data that claims to be smaller than it is gets no
 * further than the room, so the caller's limit on that holds.
 */
export async function gunzip(room: Uint8Array, packed: Uint8Array<ArrayBuffer>): Promise<boolean> {
  let sent = 0;
  // Not a Blob's stream, nor a Blob of the pieces: from disk, WebKit lets no worker read one.
  const source = new ReadableStream<BufferSource>({
    pull: (controller) =>
      sent < packed.length
        ? controller.enqueue(packed.slice(sent, (sent += PIECE)))
        : controller.close(),
  });
  const reader = source.pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (let filled = 0; ;) {
      const { done, value } = await reader.read();
      if (done) return filled === room.length;
      room.set(value, filled); // throws if it does not fit
      filled += value.length;
    }
  } catch {
    reader.cancel().catch(() => {});
    return false;
  }
}

/** A zip file's deflated part in gzip's frame (RFC 1952), so that the platform checks its CRC. */
export function asGzip(deflated: Uint8Array, crc: number, size: number): Uint8Array<ArrayBuffer> {
  const header = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
  const framed = new Uint8Array(header.length + deflated.length + 8);
  framed.set(header);
  framed.set(deflated, header.length);
  const trailer = new DataView(framed.buffer, framed.length - 8);
  trailer.setUint32(0, crc, true);
  trailer.setUint32(4, size, true);
  return framed;
}
