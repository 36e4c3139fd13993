// Writes static/coastline.bin and static/borders.bin from Natural Earth's 1:50m countries, as the npm package
// world-atlas has them. src/canvas/outlines.rs reads them. Run: node scripts/outlines.mjs
import { readFileSync, writeFileSync } from "node:fs";
import { feature, mesh } from "topojson-client";

const STEPS_PER_DEGREE = 100;
const atlas = (name) => JSON.parse(readFileSync(`node_modules/world-atlas/${name}-50m.json`, "utf8"));

function write(file, lines) {
  const bytes = [];
  const put = (number) => {
    let zigzag = (number << 1) ^ (number >> 31);
    for (; zigzag >= 0x80; zigzag >>= 7) bytes.push((zigzag & 0x7f) | 0x80);
    bytes.push(zigzag);
  };
  for (const line of lines) {
    put(line.length);
    let last = [0, 0];
    for (const position of line) {
      const steps = position.map((degrees) => Math.round(degrees * STEPS_PER_DEGREE));
      put(steps[0] - last[0]);
      put(steps[1] - last[1]);
      last = steps;
    }
  }
  writeFileSync(file, Uint8Array.from(bytes));
}

const [land, countries] = [atlas("land"), atlas("countries")];
write(
  "static/coastline.bin",
  feature(land, land.objects.land).features.flatMap(({ geometry }) => geometry.coordinates.flat()),
);
write("static/borders.bin", mesh(countries, countries.objects.countries, (a, b) => a !== b).coordinates);
