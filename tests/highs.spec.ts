import { createRequire } from "node:module";
import { expect, test } from "@playwright/test";
import { foothold, matureMarket, result } from "./support/cli.ts";

const loadHighs = createRequire(import.meta.url)("highs");
const TABLE = `${foothold("generate -n 24 --seed 4").replaceAll("\n", ",both\n").replace("both", "role")}900,900,,leader\n6000,900,,follower\n`;

for (const rule of [
  "binary:0.5",
  "binary:0",
  "binary:0.3",
  "binary:1",
  "inverse",
  "s-shaped:random",
  "s-shaped:0.1",
  "logit:0.01",
  "binary:0.3 --cutoff 1800",
  "inverse --cutoff 1800",
  "s-shaped:0.2 --cutoff 1800",
]) {
  test(`HiGHS gives our optimum for both exported programs under ${rule}`, async () => {
    const highs = await loadHighs();
    const experiment = `- -p 2 -r 3 --rule ${rule}`;
    const ours = result(`solve ${experiment}`, TABLE);
    for (const program of ["leader", "follower"]) {
      const solved = highs.solve(foothold(`export ${experiment} --program ${program}`, TABLE), {
        mip_rel_gap: 0,
      });
      expect(solved.Status).toBe("Optimal");
      expect(Math.abs(solved.ObjectiveValue - ours.follower_demand)).toBeLessThan(2e-6 * ours.total_demand);
    }
  });
}

for (const rule of ["binary:0", "binary:0.3"]) {
  test(`the exported proof holds on an empty map, where ties favour the leader: ${rule}`, async () => {
    const highs = await loadHighs();
    for (let seed = 1; seed <= 12; seed++) {
      const experiment = `#v=1&generate=uniform,9,0,20,${seed} -p 2 -r 2 --rule ${rule}`;
      const solved = highs.solve(foothold(`export ${experiment}`), { mip_rel_gap: 0 });
      expect(solved.ObjectiveValue).toBeCloseTo(result(`solve ${experiment}`).follower_demand, 4);
    }
  });
}

for (const rule of ["binary:0.5", "binary:0", "binary:1", "inverse", "s-shaped:0.1", "logit:0.01"]) {
  test(`HiGHS gives our optimum for both reduced programs under ${rule}`, async () => {
    const [highs, market] = [await loadHighs(), matureMarket()];
    const experiment = `- -p 2 -r 2 --rule ${rule}`;
    const ours = result(`solve ${experiment}`, market);
    for (const program of ["leader", "follower"]) {
      const text = foothold(`export ${experiment} --program ${program}`, market);
      expect(text).toContain("set1:");
      const solved = highs.solve(text, { mip_rel_gap: 0 });
      expect(Math.abs(solved.ObjectiveValue - ours.follower_demand)).toBeLessThan(2e-6 * ours.total_demand);
    }
    expect(foothold(`export ${experiment} --program follower --as-printed`, market)).toContain("visit300:");
  });
}
