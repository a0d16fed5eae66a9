name: Order, wait for shipping, clean up
vars:
  quantity: { $generate: { type: int, min: 1, max: 3 } }

setup:
  - { action: include, filename: _log-in.json, exec: true, with: { email: ben@example.com } }

actions:
  - title: Order %(quantity)s of the monitor
    method: post
    url: /orders
    body: { product: p3, quantity: "%(quantity)j" }
    status: 201
    fields: [[id, order_id]]
    expect:
      strict: true
      body:
        id: $type integer
        product: p3
        quantity: "%(quantity)j"
        total: ${quantity * 520}
        status: $in ["packing", "shipped"]

  - title: Wait until it has shipped
    url: /orders/%(order_id)s
    retry_for: 10s
    interval: 50ms
    tests: [{ field: status, value: shipped }]

cleanup:
  - action: if
    field: order_id
    mode: EXISTS
    actions:
      - { title: Remove the order, method: delete, url: "/orders/%(order_id)s", status: 204 }
