import { VitePWA } from "vite-plugin-pwa";
import { defineConfig } from "vitest/config";
import { helpApart } from "./help-apart.ts";
import { markdown } from "./src/guides/markdown.ts";

export default defineConfig({
  publicDir: "../static/icons",
  build: {
    outDir: "../static/app",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    // PDFKit and fontkit, which load only to print.
    chunkSizeWarningLimit: 700,
  },
  plugins: [
    markdown(),
    helpApart(),
    VitePWA({
      // A new version waits for the user's word: nothing reloads over typing.
      registerType: "prompt",
      injectRegister: false,
      includeManifestIcons: false,
      manifest: {
        id: "/",
        name: "icsweb",
        short_name: "icsweb",
        description: "Incident Command System forms that work offline and travel by radio",
        theme_color: "#14273f",
        background_color: "#14273f",
        icons: [
          { src: "icon-192.png", sizes: "192x192", type: "image/png" },
          { src: "icon-512.png", sizes: "512x512", type: "image/png" },
          { src: "icon-512.png", sizes: "512x512", type: "image/png", purpose: "maskable" },
        ],
      },
      workbox: {
        globPatterns: ["**/*"],
        globIgnores: ["manifest.webmanifest"],
        clientsClaim: true,
        inlineWorkboxRuntime: true,
        navigateFallbackAllowlist: [/^\/(\?.*)?$/],
      },
    }),
  ],
  test: { include: ["tests/**/*.test.ts"], testTimeout: 60_000 },
});
