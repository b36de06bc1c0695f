"""The Learn tab: a lesson of six steps, each a question, a control and a picture."""

from egoviz.ui.learn.tab import LearnTab

__all__ = ["LearnTab"]
