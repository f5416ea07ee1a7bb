"""The server's link between a kernel and the browser, tuned for sliders."""

from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Sends each message at once.

    TCP usually holds a small message back until the one before is acknowledged (Nagle's
    algorithm). During a drag, that adds 40 ms to every picture.
    """

    def connect(self) -> Any:
        if self.websocket_handler.ws_connection:
            self.websocket_handler.set_nodelay(True)
        return super().connect()


CONNECTION_CLASS = f"{__name__}.{PromptConnection.__name__}"
