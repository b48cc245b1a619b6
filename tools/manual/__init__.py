"""Typesets README.md and docs/*.md as the site's manual.

It runs in the build's virtual environment, which has the packages of requirements/site.txt.
"""
