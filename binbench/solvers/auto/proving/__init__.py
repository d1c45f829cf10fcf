"""Writing down why a bound holds, in the format of docs/proofs.md."""
