// If a widget's script takes over two seconds to load, as on a slow phone, anywidget still renders
// it, but drops all that the server sends it from then on. This makes it receive messages again.
export async function ensureHearing(model) {
  const widget = await model.widget_manager.get_model(model.get("own_id"));
  try {
    await widget._handle_comm_msg({ content: { data: {} } });
  } catch {
    const plain = Object.getPrototypeOf(Object.getPrototypeOf(widget));
    widget.comm.on_msg(plain._handle_comm_msg.bind(widget));
    widget.comm.send({ method: "request_state" }, {});
  }
}
