# What a program that follows the last release's manual has to change.
