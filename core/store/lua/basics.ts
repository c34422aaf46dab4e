import { KEY_PREFIX } from "../../redis.ts";

export const basics = `
local call = redis.call
local function key(...) return '${KEY_PREFIX}:' .. table.concat({...}, ':') end
local time = call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

local function fields(hash, ...)
  local found, values = {}, call('HMGET', hash, ...)
  for i, name in ipairs({...}) do found[name] = values[i] or nil end
  return found
end

local function numbers(hash)
  local found, flat = setmetatable({}, {__index = function() return 0 end}), call('HGETALL', hash)
  for i = 1, #flat, 2 do found[flat[i]] = tonumber(flat[i + 1]) end
  return found
end

-- Sets a field to the head of a value of which 'more' bytes lie in pieces: see long-values.ts.
local function setLong(hash, field, head, more)
  call('HSET', hash, field, head)
  if more > 0 then call('HSET', hash, 'more:' .. field, more) else call('HDEL', hash, 'more:' .. field) end
end

-- Adds the arguments from 'first' on to a job's events.
local function append(job, first)
  local bytes = 0
  for i = first, #ARGV do
    call('XADD', job .. ':events', call('HINCRBY', job, 'events', 1) .. '-0', 'event', ARGV[i])
    bytes = bytes + #ARGV[i]
  end
  call('HINCRBY', job, 'bytes', bytes)
end

-- An attempt that another has replaced changes nothing.
local function isLatest(job, attempt)
  local found = fields(job, 'state', 'attempt')
  return found.state == 'running' and found.attempt == attempt
end
`;
