// Frames and checksums a tlog with node-mavlink, decoding nothing, and prints the number of good frames.
import { createReadStream } from "node:fs";
import { MavLinkPacketParser, MavLinkTLogPacketSplitter } from "node-mavlink";

let frames = 0;
createReadStream(process.argv[2])
  .pipe(new MavLinkTLogPacketSplitter())
  .pipe(new MavLinkPacketParser())
  .on("data", () => frames++)
  .on("end", () => console.log(frames));
