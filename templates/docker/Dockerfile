# The full image has the compilers that native modules may need.
FROM node:22 AS build
WORKDIR /app
COPY . .
{{dockerSetUp}}RUN {{install}}
RUN {{run}} build
RUN {{prune}}

FROM node:22-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules ./node_modules
COPY --from=build /app/dist ./dist
USER node
EXPOSE 3000
CMD ["node", "dist/server.mjs"]
