import { serve } from "./serve.ts";

const { url } = await serve(process.env.PORT === undefined ? undefined : Number(process.env.PORT));
console.log(`The playground is at ${url}`);
