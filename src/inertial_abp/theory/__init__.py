"""The theories. Pure numerics on arrays that the caller has checked."""
