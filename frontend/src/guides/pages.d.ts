declare module "*.md" {
  const page: import("./markdown.ts").Page;
  export default page;
}
