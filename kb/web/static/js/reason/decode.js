// A file's bytes as text, in the encodings that the command line reads (cnf/formats/reading.py).

const COMMON = /[äöüßéèêàâçñáíóôúÄÖÜÉ¬“”’–—•°]/g;
const DECLARED = /^<\?xml[^>]*encoding=["']((?:iso-8859|windows)-\d+|KOI8-R)["']/i;
const DOS_END_OF_FILE = "\x1a";

/** Read a File, of at most `limit` bytes once decompressed. An Error says why it cannot be. */
export async function readText(file, limit) {
  let bytes = await readAtMost(file.stream(), limit);
  if (startsWith(bytes, "\x1f\x8b")) {
    const decompressed = file.stream().pipeThrough(new self.DecompressionStream("gzip"));
    bytes = await readAtMost(decompressed, limit);
  }
  if (startsWith(bytes, "\xfd7zXZ") || /^BZh[1-9]1AY&SY/.test(head(bytes))) {
    throw new Error("decompress it first, or give it to entail serve as FILE");
  }
  if (startsWith(bytes, "PK\x03\x04")) {
    throw new Error("it is a workbook or an archive; save the table as CSV");
  }
  const text = decode(bytes);
  if (text === null) throw new Error("it is not text in UTF-8, UTF-16 or Windows-1252");
  // eslint-disable-next-line no-control-regex
  if (/[\x00-\x08]/.test(text)) throw new Error("it is a binary file, not text");
  return text.endsWith(DOS_END_OF_FILE) ? text.slice(0, -1) : text;
}

async function readAtMost(stream, limit) {
  const reader = stream.getReader();
  const chunks = [];
  let size = 0;
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    chunks.push(step.value);
    size += step.value.length;
    if (size > limit) throw new Error(`it holds more than ${Math.floor(limit / 2 ** 20)} MiB`);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function head(bytes) {
  return String.fromCharCode(...bytes.subarray(0, 4096));
}

function startsWith(bytes, mark) {
  return head(bytes).startsWith(mark);
}

function decode(bytes) {
  if (startsWith(bytes, "\xff\xfe\0\0")) return utf32(bytes, true);
  if (startsWith(bytes, "\0\0\xfe\xff")) return utf32(bytes, false);
  const wide = utf16Encoding(bytes);
  if (wide) return strictly(bytes, wide);
  const text = strictly(bytes, "utf-8");
  if (text !== null || startsWith(bytes, "\xef\xbb\xbf")) return text;
  const declared = DECLARED.exec(head(bytes));
  return declared ? strictly(bytes, declared[1]) : windowsOrMac(bytes);
}

function strictly(bytes, encoding) {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    return null;
  }
}

/** Without a mark, UTF-16 shows in the zero half of each ASCII character. */
function utf16Encoding(bytes) {
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  const start = bytes.subarray(0, 4096);
  const zeros = (parity) => start.filter((byte, index) => !byte && index % 2 === parity).length;
  const [even, odd] = [0, 1].map((parity) => (2 * zeros(parity)) / start.length);
  if (odd > 1 / 2 && even < 1 / 4) return "utf-16le";
  return even > 1 / 2 && odd < 1 / 4 ? "utf-16be" : null;
}

function utf32(bytes, isLittleEndian) {
  const view = new DataView(bytes.buffer);
  let text = "";
  try {
    for (let offset = 4; offset < bytes.length; offset += 4) {
      text += String.fromCodePoint(view.getUint32(offset, isLittleEndian));
    }
  } catch (error) {
    return null;
  }
  return text;
}

/** Excel's "CSV (Macintosh)" has its own code page, and ends lines with a bare CR. */
function windowsOrMac(bytes) {
  const [windows, mac] = ["windows-1252", "macintosh"].map((each) => strictly(bytes, each));
  const score = (text) => (text.match(COMMON) || []).length;
  if (/^[^\r\n]*\r(?!\n)/.test(windows) && score(mac) > score(windows)) return mac;
  return /[\x80-\x9f]/.test(windows) ? null : windows; // bytes that Windows-1252 leaves undefined
}
