"""Runs where there is UNO: a command whose answer is ready as soon as it is asked for again."""

from unittest.mock import Mock, patch


def bar_calls(menu):
    """What is done with its bar. As in Calc, setting the indicator handles the waiting events."""
    calls, events, frame = [], [], Mock()
    answers = [(menu.WORKING, ("Working...", None)), (menu.CANCELLED, None)]

    def handle_events(*_):
        while events:
            command._answer = events.pop()
            command.notify(None)

    controller = frame.getController()
    controller.hasInfobar = lambda _: calls[-1:] == ["append"]
    controller.appendInfobar = lambda *_: calls.append("append")
    controller.removeInfobar = lambda _: calls.append("remove")
    frame.createStatusIndicator().setValue = handle_events
    command = menu._RunningCommand(Mock(), frame, "functions")
    command._send = lambda *_: events.append(answers.pop(0))
    with patch.object(menu.progress, "_DELAY", 0):
        command.proceed()
        handle_events()
    return tuple(calls)
