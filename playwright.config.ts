import { defineConfig } from "@playwright/test";

export default defineConfig({
  timeout: 90_000,
  expect: { timeout: 30_000 },
  fullyParallel: true,
  workers: 2,
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 720 },
    launchOptions: { executablePath: process.env.FOOTHOLD_CHROMIUM },
  },
  projects: [
    { name: "tests", testDir: "tests", testMatch: "*.spec.ts" },
    // `cargo xtask browsers` runs these.
    { name: "engines", testDir: "tests/engines", testMatch: "*.engines.ts" },
    // `cargo xtask bench` runs these. They measure, and assert nothing about time.
    { name: "bench", testDir: "tests/bench", testMatch: "*.bench.ts", timeout: 0 },
  ],
});
