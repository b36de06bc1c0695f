"""The dashboard: state in param, and thin Panel views of it."""
