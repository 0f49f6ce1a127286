"""Lab: generated problems, and experiments on them with simulated decision makers."""
