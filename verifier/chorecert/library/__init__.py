"""The functions that `chorecert` exports, apart from those of `lab/` and `reports/`."""
