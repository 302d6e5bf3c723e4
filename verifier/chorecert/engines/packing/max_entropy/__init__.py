"""Methods for equal containers that must be filled almost exactly. Floats propose, and integers confirm."""
