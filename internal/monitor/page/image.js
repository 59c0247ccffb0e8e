import { byId, setText } from "./dom.js";

// Each encoding has the bytes of a pixel, and either where its red, green and blue lie or how its one value is read.
const readUint16 = (view, at, little) => view.getUint16(at, little);
const encodings = new Map(Object.entries({
  rgb8: { size: 3, channels: [0, 1, 2] },
  bgr8: { size: 3, channels: [2, 1, 0] },
  "8UC3": { size: 3, channels: [2, 1, 0] },
  rgba8: { size: 4, channels: [0, 1, 2] },
  bgra8: { size: 4, channels: [2, 1, 0] },
  mono8: { size: 1, channels: [0, 0, 0] },
  "8UC1": { size: 1, channels: [0, 0, 0] },
  mono16: { size: 2, read: readUint16 },
  "16UC1": { size: 2, read: readUint16 },
  "32FC1": { size: 4, read: (view, at, little) => view.getFloat32(at, little) },
}));

let latest;

// showImage draws a value that has the fields of sensor_msgs/Image or CompressedImage, and nothing for any other.
export async function showImage(value) {
  const canvas = byId("image");
  const isImage = typeof value?.data === "string" && typeof (value.encoding ?? value.format) === "string";
  let bitmap;
  let problem = "";
  latest = value;
  try {
    if (isImage) bitmap = await createImageBitmap("encoding" in value ? pixels(value) : new Blob([bytesOf(value.data)]));
  } catch (error) {
    problem = `This image cannot be shown: ${error.message}`;
  }
  if (latest === value) {
    setText(byId("image-problem"), problem);
    canvas.hidden = !bitmap;
    if (bitmap) Object.assign(canvas, { width: bitmap.width, height: bitmap.height }).getContext("2d").drawImage(bitmap, 0, 0);
  }
  bitmap?.close();
}

function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function pixels({ width, height, step, encoding, is_bigendian: bigEndian, data }) {
  const { size, channels, read } = encodings.get(encoding) ?? {};
  if (!size) throw new Error(`its encoding is “${encoding}”, and not one of ${[...encodings.keys()].join(", ")}.`);
  const bytes = bytesOf(data);
  const stride = step || width * size;
  if (!(width > 0 && height > 0 && stride >= width * size && bytes.length >= stride * height)) {
    throw new Error(`${bytes.length} bytes are not ${width} × ${height} pixels of ${encoding}.`);
  }
  const offset = (pixel) => Math.floor(pixel / width) * stride + (pixel % width) * size;
  const image = new ImageData(width, height);
  const view = new DataView(bytes.buffer);
  const levels = read && Float32Array.from({ length: width * height }, (_, pixel) => read(view, offset(pixel), !bigEndian));
  // Depths and 16-bit values seldom fill their range, so the greatest is drawn white.
  const brightest = levels?.reduce((most, level) => (Number.isFinite(level) ? Math.max(most, level) : most), 0);
  image.data.fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const at = offset(pixel);
    for (let c = 0; c < 3; c++) image.data[4 * pixel + c] = levels ? (255 * levels[pixel]) / brightest : bytes[at + channels[c]];
  }
  return image;
}
