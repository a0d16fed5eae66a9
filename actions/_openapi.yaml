openapi: 3.0.3
info:
  title: The demo shop
  version: "1"
  description: The API that restest demo starts. It serves this document at /openapi.json.
servers: [{ url: / }]
security: [{ bearer: [] }]

paths:
  /:
    get:
      operationId: listRoutes
      summary: List the routes
      security: []
      responses:
        "200":
          description: The routes, and a login to try.
          content:
            application/json:
              schema:
                type: object
                required: [routes, login]
                properties:
                  routes: { type: array, items: { type: string } }
                  login:
                    type: object
                    required: [email, pass]
                    properties: { email: { type: string, format: email }, pass: { type: string } }

  /openapi.json:
    get:
      operationId: readDocument
      summary: Read this document
      security: []
      responses:
        "200":
          description: This document.
          content:
            application/json:
              schema: { type: object, required: [openapi, paths] }

  /auth/login:
    post:
      operationId: logIn
      summary: Log in
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [email, password]
              properties:
                email: { type: string, format: email }
                password: { type: string, format: password }
            example: { email: ada@example.com, password: open-sesame }
      responses:
        "200":
          description: The token for later requests, and its user.
          content:
            application/json:
              schema:
                type: object
                required: [token, user]
                properties:
                  token: { type: string, format: uuid }
                  user:
                    type: object
                    required: [id, name, permissions]
                    properties:
                      id: { type: integer }
                      name: { type: string }
                      permissions: { $ref: "#/components/schemas/Permissions" }
        "401": { $ref: "#/components/responses/Unauthorized" }

  /users:
    get:
      operationId: listUsers
      summary: List the users
      responses:
        "200":
          description: Every user, in short.
          content:
            application/json:
              schema:
                type: object
                required: [users]
                properties:
                  users: { type: array, items: { $ref: "#/components/schemas/User" } }
        "401": { $ref: "#/components/responses/Unauthorized" }

  /users/{id}:
    get:
      operationId: readUser
      summary: Read a user
      parameters: [{ name: id, in: path, required: true, schema: { type: integer }, example: 1 }]
      responses:
        "200":
          description: The user, with permissions and profile.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/UserInFull" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }

  /products:
    get:
      operationId: listProducts
      summary: List the products
      security: []
      parameters: [{ name: page, in: query, schema: { type: integer, minimum: 1, default: 1 }, example: 1 }]
      responses:
        "200":
          description: A page of three.
          content:
            application/json:
              schema:
                type: object
                required: [items, total, next]
                properties:
                  items: { type: array, maxItems: 3, items: { $ref: "#/components/schemas/Product" } }
                  total: { type: integer }
                  next: { type: string, nullable: true, description: The path of the next page. }

  /products/search:
    get:
      operationId: searchProducts
      summary: Search the products
      security: []
      parameters:
        - { name: category, in: query, schema: { type: string }, example: electronics }
        - { name: min_price, in: query, schema: { type: number }, example: 100 }
      responses:
        "200":
          description: The products that match, and the size of each category.
          content:
            application/json:
              schema:
                type: object
                required: [results, facets, metadata]
                properties:
                  results: { type: array, items: { $ref: "#/components/schemas/Product" } }
                  facets:
                    type: object
                    required: [categories]
                    properties:
                      categories:
                        type: array
                        items:
                          type: object
                          required: [name, count]
                          properties: { name: { type: string }, count: { type: integer } }
                  metadata:
                    type: object
                    required: [total_count]
                    properties: { total_count: { type: integer } }

  /products/{id}:
    get:
      operationId: readProduct
      summary: Read a product
      security: []
      parameters: [{ name: id, in: path, required: true, schema: { type: string }, example: p7 }]
      responses:
        "200":
          description: The product.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Product" }
        "404": { $ref: "#/components/responses/NotFound" }

  /discounts:
    post:
      operationId: offerDiscount
      summary: Work out a discount
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [product_ids, percent]
              properties:
                product_ids: { type: array, items: { type: string } }
                percent: { type: number }
            example: { product_ids: [p1, p3], percent: 10 }
      responses:
        "200":
          description: The new price of each product that exists.
          content:
            application/json:
              schema:
                type: object
                required: [offers]
                properties:
                  offers:
                    type: array
                    items:
                      type: object
                      required: [id, price]
                      properties: { id: { type: string }, price: { type: number } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }

  /orders:
    post:
      operationId: placeOrder
      summary: Place an order
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [product, quantity]
              properties:
                product: { type: string }
                quantity: { type: number, minimum: 1 }
            example: { product: p7, quantity: 2 }
      responses:
        "201":
          description: The new order.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Order" }
          links:
            read: { operationId: readOrder, parameters: { id: $response.body#/id } }
            cancel: { operationId: cancelOrder, parameters: { id: $response.body#/id } }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "409":
          description: There are too few in stock.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Error" }

  /orders/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer }, example: 1001 }]
    get:
      operationId: readOrder
      summary: Read an order
      responses:
        "200":
          description: The order. It ships when it is read for the third time.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Order" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
    delete:
      operationId: cancelOrder
      summary: Cancel an order
      responses:
        "204": { description: The order is gone. }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }

components:
  securitySchemes:
    bearer: { type: http, scheme: bearer, description: The token that POST /auth/login gives. }

  responses:
    BadRequest:
      description: The body lacks something.
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
    Unauthorized:
      description: The login or the token is wrong.
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
    NotFound:
      description: Nothing has this id.
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }

  schemas:
    Error:
      type: object
      required: [error]
      properties: { error: { type: string } }
      example: { error: There is no such thing. }
    Permissions: { type: array, items: { type: string, enum: [read, write, discount] } }
    User:
      type: object
      required: [id, name, email, role]
      properties:
        id: { type: integer }
        name: { type: string }
        email: { type: string, format: email }
        role: { type: string, enum: [admin, editor, viewer] }
      example: { id: 1, name: Ada, email: ada@example.com, role: admin }
    UserInFull:
      allOf:
        - $ref: "#/components/schemas/User"
        - type: object
          required: [permissions, profile]
          properties:
            permissions: { $ref: "#/components/schemas/Permissions" }
            profile:
              type: object
              required: [settings, preferences]
              properties:
                settings:
                  type: object
                  required: [theme, language]
                  properties: { theme: { type: string, enum: [light, dark] }, language: { type: string } }
                preferences:
                  type: object
                  required: [newsletter]
                  properties: { newsletter: { type: boolean } }
    Product:
      type: object
      required: [id, name, category, price, stock]
      properties:
        id: { type: string }
        name: { type: string }
        category: { type: string, enum: [electronics, furniture] }
        price: { type: number, minimum: 0 }
        stock: { type: integer, minimum: 0 }
      example: { id: p7, name: Lamp, category: furniture, price: 45, stock: 12 }
    Order:
      type: object
      required: [id, product, quantity, total, status]
      properties:
        id: { type: integer }
        product: { type: string }
        quantity: { type: number, minimum: 1 }
        total: { type: number }
        status: { type: string, enum: [packing, shipped] }
      example: { id: 1001, product: p7, quantity: 2, total: 90, status: packing }
