import type { Measurement, Row } from "./harness.js";

const duration = (seconds: number) =>
  seconds < 1 ? `${(1000 * seconds).toPrecision(3)} ms` : `${seconds.toFixed(2)} s`;

function describeSide(name: string, side: Measurement) {
  const parts = [
    duration(side.seconds),
    side.firstSeconds !== undefined && `first call ${duration(side.firstSeconds)}`,
    side.megabytes !== undefined && `peak +${side.megabytes.toFixed(0)} MB`,
    side.error !== undefined && `error ${side.error.toExponential(1)}`,
    side.count !== undefined && `count ${side.count.toLocaleString("en-US")}`,
    `${side.threads ?? 1} thread${(side.threads ?? 1) > 1 ? "s" : ""}`,
  ];
  return `  ${name.padEnd(16)} ${parts.filter(Boolean).join(", ")}`;
}

export function printRow({ job, ours, peerName, peer, target, note }: Row) {
  console.log(`${job}\n${describeSide("ours", ours)}`);
  if (peer) {
    const ratio = ours.seconds / peer.seconds;
    const verdict =
      target === undefined ? "" : ` (target ${target.toPrecision(2)}: ${ratio <= target ? "met" : "missed"})`;
    console.log(`${describeSide(peerName, peer)}\n  ${"time ratio".padEnd(16)} ${ratio.toPrecision(3)}${verdict}`);
  } else console.log(`  ${peerName} is not installed: skipped`);
  if (note) console.log(`  ${note}`);
}
