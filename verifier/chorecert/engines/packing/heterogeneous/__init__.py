"""Methods for containers whose rows of sizes differ. Floats propose, and whole numbers confirm."""
