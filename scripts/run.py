"""Set egoviz up and open the dashboard. Arguments go to the `egoviz` command."""

import sys

from environment import hand_over, prepare

if __name__ == "__main__":
    prepare(dev=False)
    hand_over("-m", "egoviz", *sys.argv[1:])
