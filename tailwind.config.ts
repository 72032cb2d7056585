import type { Config } from "tailwindcss";

/** Each colour is a variable in app/globals.css, where it has a light and a dark value. */
const tokens = [
  "background",
  "surface",
  "field",
  "subtle",
  "border",
  "border-strong",
  "foreground",
  "muted",
  "success",
  "warning",
  "danger",
  "info",
];

export default {
  content: ["./app/**/*.tsx", "./components/**/*.{ts,tsx}"],
  theme: {
    extend: {
      colors: Object.fromEntries(tokens.map((name) => [name, `var(--${name})`])),
      fontFamily: { sans: ["Inter Variable", "Inter", "ui-sans-serif", "system-ui", "sans-serif"] },
      keyframes: { appear: { from: { transform: "translateY(4px)" } } },
      animation: { appear: "appear 120ms ease-out" },
    },
  },
} satisfies Config;
