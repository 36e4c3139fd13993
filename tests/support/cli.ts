import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

export interface Result {
  status: string;
  total_demand: number;
  follower_demand: number;
  leader_demand: number;
  iterations: number;
  leader_demand_today: number;
  leader_demand_before_reply: number;
  stores: { id: string; firm: string; demand: number; demand_today?: number }[];
  plans: { leader: string[]; follower: string[] }[];
  leader_sites: number[];
  follower_sites: number[];
  leader: string[];
  follower: string[];
}

/** Runs the command line. `input` is what the file `-` holds. */
export function foothold(words: string, input?: string | Buffer): string {
  const binary = process.env.FOOTHOLD_BINARY ?? "target/debug/foothold";
  return execFileSync(binary, words.split(" "), {
    input,
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 1 << 28,
  });
}

export function result(words: string, input?: string | Buffer): Result {
  return JSON.parse(foothold(`${words} --json`, input));
}

export function percent(part: number, of: Result): string {
  return `${((100 * part) / of.total_demand).toFixed(1)}%`;
}

/** The positions of a table whose first columns are x and y, by row number from 1. */
export function positions(table: string): Record<string, [number, number]> {
  const rows = table.trim().split("\n").slice(1);
  return Object.fromEntries(rows.map((row, index) => [index + 1, row.split(",", 2).map(Number)])) as never;
}

/** The manual's sample files, by name. */
export function samples(...names: string[]): Record<string, Buffer> {
  return Object.fromEntries(names.map((name) => [name, readFileSync(`docs/samples/${name}`)]));
}

/** 300 customers, 200 candidates and 120 open stores, so that few pairs matter. */
export function matureMarket(): string {
  const rows = foothold("generate -n 300 -m 320 --seed 5").trim().split("\n");
  const firms = ["leader", "follower"];
  const opened = rows.slice(-120).map((row, index) => row.replace(/site$/, firms[index % 2] ?? ""));
  return `${[...rows.slice(0, -120), ...opened].join("\n")}\n`;
}
