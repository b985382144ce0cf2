"""Test data that is made without mdrdisk, and the outside tools that judge ours."""
