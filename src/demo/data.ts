export const PASSWORD = "open-sesame";

export const USERS = [
  {
    id: 1,
    name: "Ada",
    email: "ada@example.com",
    role: "admin",
    permissions: ["read", "write", "discount"],
    profile: { settings: { theme: "dark", language: "en" }, preferences: { newsletter: false } },
  },
  {
    id: 2,
    name: "Ben",
    email: "ben@example.com",
    role: "editor",
    permissions: ["read", "write"],
    profile: { settings: { theme: "light", language: "de" }, preferences: { newsletter: true } },
  },
  {
    id: 3,
    name: "Cy",
    email: "cy@example.com",
    role: "viewer",
    permissions: ["read"],
    profile: { settings: { theme: "light", language: "en" }, preferences: { newsletter: true } },
  },
] as const;

export const PRODUCTS = [
  { id: "p1", name: "Laptop", category: "electronics", price: 1200, stock: 4 },
  { id: "p2", name: "Camera", category: "electronics", price: 640, stock: 0 },
  { id: "p3", name: "Monitor", category: "electronics", price: 520, stock: 9 },
  { id: "p4", name: "Headphones", category: "electronics", price: 150, stock: 30 },
  { id: "p5", name: "Cable", category: "electronics", price: 8.5, stock: 200 },
  { id: "p6", name: "Desk", category: "furniture", price: 310, stock: 2 },
  { id: "p7", name: "Lamp", category: "furniture", price: 45, stock: 12 },
] as const;
