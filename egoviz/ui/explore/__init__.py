"""The Explore tab: one module a view, and what they are drawn from."""
