"""From an analysed grammar to the Hy text of its evaluator."""
