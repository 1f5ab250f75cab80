# A settings file of format version 1. Every later release must read it unchanged.
version: 1
time_limit: 1m30s
threads: 2
seed: 7
engine: highs
highs_path: bin/highs
require_all: true
quiet: false
solve:
  problem: stab
  algorithm: round
  k: 3
