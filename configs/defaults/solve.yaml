solve:
  # pack chooses intervals or rectangles of the greatest weight; stab meets
  # every interval's demand at the least cost.
  problem: pack

  # auto, alg1, alg2, round, stab, ptas or exact.
  algorithm: auto

  # The number of shifts for ptas. 0 picks one.
  k: 0
